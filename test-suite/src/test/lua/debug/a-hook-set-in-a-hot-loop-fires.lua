local lines, total = 0, 0
local function count() lines = lines + 1 end
for i = 1, 30000 do
  if i == 29990 then debug.sethook(count, "l") end
  total = total + i
end
debug.sethook()
print(lines, total)
