local zero, t = 0, {}
t[zero], t[1], t[2 ^ 32 + 1] = "zero", "one", "big"
print(t[-zero], t[3 / 3], t[2 ^ 32], t[2 ^ 32 + 1], t[1.0000001], t["1"])
print(next({[-zero] = true}))
