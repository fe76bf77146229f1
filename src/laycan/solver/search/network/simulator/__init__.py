"""The compiled simulator that `auto` and both genetic algorithms share.

`operations` carries out one operation, and `fleet` sails whole routes side by side, sizing as it goes.
"""
