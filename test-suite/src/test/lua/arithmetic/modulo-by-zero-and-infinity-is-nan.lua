local zero, huge = 0, math.huge
for _, result in ipairs({1 % zero, zero % zero, 1 % huge, -1 % huge, huge % 2}) do print(result ~= result) end
