local huge, zero = math.huge, 0
print(1 / zero, -1 / zero, huge + 1, -huge * 2, 1 / huge, 1 / -huge, huge == huge, 1e308 * 10)
print(huge - huge ~= huge - huge, 5e-324 / 2)
