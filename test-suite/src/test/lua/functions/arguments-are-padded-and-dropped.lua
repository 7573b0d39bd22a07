local function f(a, b) local c return a, b, c end
print(f())
print(f(1))
print(f(1, 2, 3, 4))
print(f(f(1, 2), f(3, 4)))
