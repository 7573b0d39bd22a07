local function adder(n)
  return function() return function(x) return x + n end end
end
local function run(add)
  local total = 0
  for i = 1, 20 do total = total + add(i) end
  return total
end
local first = adder(1)()
print(run(first), run(adder(100)()), run(first))

local step = 1
local function next_one(x) return x + step end
print(run(next_one))
debug.setupvalue(next_one, 1, 50)
print(run(next_one))

local shared = 0
local function bump() shared = shared + 1 end
for _ = 1, 20 do
  shared = shared * 2
  bump()
end
print(shared)

function reader() return value end
value = 1
print(run(reader))
setfenv(reader, {value = 2})
print(run(reader))
