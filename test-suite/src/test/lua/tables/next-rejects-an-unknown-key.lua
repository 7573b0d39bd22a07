print(next({}), next({5}, 1), next({5}))
print(pcall(next, {a = 1}, "b"))
print(pcall(next, {1}, 7))
