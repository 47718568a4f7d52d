# Sets nothing. A scenario that is given as a dict is laid over this file.
{}
