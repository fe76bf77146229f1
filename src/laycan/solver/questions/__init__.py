"""The three questions: a plan, VMI against COA, and whether to take a cargo."""
