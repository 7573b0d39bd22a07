-- The source of the stored chunks. It has every opcode, and numbers that every format can hold.
local unset, seven, text = nil, 7, "a\0\255"
total = -seven + 10000 * seven - seven % 4 + seven ^ 2 + 14 / seven
local list = {seven, [true] = false, name = text, ...}
local counter = {count = 0}
function counter:add(...) self.count = self.count + select("#", ...) return self.count end
local function step() seven = seven + 1 return counter:add(seven, list) end
for i = 1, 3 do
  local captured = i
  list[#list + 1] = function() return captured end
end
for key in pairs(list) do
  if key == 1 or seven < 0 or seven <= 1 then step() end
end
local chosen = unset or text
local first, second
if not unset then first, second = not chosen, seven == 8 end
print(total, #chosen, chosen:byte(3), list[3]() .. "!", step(), first, second, list[true])
