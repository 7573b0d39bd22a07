local t = {10, 20, alpha = 1, beta = 2, gamma = 3, [true] = 4, [2.5] = 5, [-7] = 6, [100] = 7}
t.beta, t.delta, t[3] = nil, 8, 30
for key, value in pairs(t) do io.write(tostring(key), "=", value, " ") end
print()
