local t, a = {1, 2}, "local"
g = "global"
a, g, t[1], t[2] = g, a, t[2], t[1]
print(a, g, t[1], t[2])
local old = t
t, t.x = {}, "to the old table"
print(old.x, t.x)
