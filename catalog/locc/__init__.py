"""Local distinguishability of sets of Bell states.

The states of a set are perfectly distinguishable by one-way LOCC exactly when some unit vector φ
has <φ|W_v|φ> = 0 for every nonzero difference v of the set.
"""
