local up, down, tripled = 1, -1, 1
for _ = 1, 70 do
  up, down, tripled = up + up, down + down - 1, tripled * 3 % 1e300
end
print(up, down, tripled)
local count = 0
for i = 2 ^ 53 - 40, 2 ^ 53 - 2, 2 do count = count + i % 7 end
print(count)
count = 0
for i = 2147483600, 2147483700 do count = count + i % 5 end
print(count)
local last
for i = 1, math.huge, 2000000000 do
  last = i
  if i > 1.2e15 then break end
end
print(("%.0f"):format(last))
for i = -9, 9, 3 do io.write(i % 4, " ", i % -4, " ", i * 1000 % 7, "; ") end
print()
