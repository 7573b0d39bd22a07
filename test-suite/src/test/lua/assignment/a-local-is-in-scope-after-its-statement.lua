local x = 1
do
  local x = x + 1
  local x, y = x * 10, x
  print(x, y)
end
local f = function() return f end
local function g() return g end
print(x, f(), g() == g)
