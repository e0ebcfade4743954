"""`chances`: the chance that a proposal passes, and each member's part in it, without the fair coin."""
