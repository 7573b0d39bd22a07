for i = 2147483646, 2147483649 do print(i) end
for i = -2147483647, -2147483650, -1 do print(i) end
for i = 1, 2147483647, 2147483646 do print(i) end
