local zero = 0
for i = 1, zero / zero do print("nan limit", i) end
for i = zero / zero, 1 do print("nan start", i) end
for i = 1, 2, 0 do print("zero step upward", i) break end
for i = 2, 1, 0 do print("zero step downward", i) break end
for i = 1, math.huge do if i == 3 then print(i) break end end
for i = -zero, 0 do print(i) end
for i = 1e-20, 1 do print(i) end
