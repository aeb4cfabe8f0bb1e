package lists
