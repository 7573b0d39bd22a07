local t = {1, 2; x = "x", [10] = "ten", 3, ["y z"] = true, [1] = "overwritten",}
print(t[1], t[2], t[3], t.x, t[10], t["y z"], #t)
