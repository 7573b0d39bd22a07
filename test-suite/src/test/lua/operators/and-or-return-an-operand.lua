local no, yes = false, 0
print(nil and 1, no and 1, yes and 1, nil or 2, no or nil, yes or 2)
print(no and yes or "else", yes and no or "else", (no or yes) and "both", not yes, not no, not nil)
