local function keys(t)
  local list = {}
  for key in pairs(t) do list[#list + 1] = key end
  return table.concat(list, ",")
end
local function same(x) return x end
local function make(a, b, c, d, e)
  return {x = a, y = b, z = same(c), w = d, left = e, right = a, tag = b or c, name = d, 1, e, 3}
end
for _ = 1, 10 do make(1, 2, 3, 4, 5) end
for bits = 31, 0, -1 do
  local values = {}
  for i = 1, 5 do values[i] = math.floor(bits / 2 ^ (i - 1)) % 2 == 1 and i or nil end
  local made = make(unpack(values, 1, 5))
  made.extra = true
  print(keys(made), #made)
end

local function twice(a) return {k = a, other = 1, k = a + 1} end
for i = 1, 10 do twice(i) end
print(twice(1).k, keys(twice(1)))

local function meddle(now)
  for index = 1, now and 10 or 0 do
    local _, value = debug.getlocal(2, index)
    if type(value) == "table" and value.first then value.a, value.b, value.c = 1, 2, 3 end
  end
  return 2
end
local function meddled(now) return {first = 1, second = meddle(now), third = 3} end
for _ = 1, 10 do meddled(false) end
print(keys(meddled(true)))
