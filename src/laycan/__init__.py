"""Fleet planning for tramp and bulk shipping."""
