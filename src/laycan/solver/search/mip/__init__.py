"""All that touches HiGHS: linear and mixed-integer programs, and proofs made with them."""
