local point, total = {x = 1, y = 2}, 0
for i = 1, 40 do
  total = total + point.x + point.y
  if i == 10 then for j = 1, 20 do point["k" .. j] = j end end
  if i == 20 then point.x = nil setmetatable(point, {__index = {x = 100}}) end
  if i == 30 then getmetatable(point).__index = function() return 1000 end end
end
print(total)

local list, log = {}, 0
for i = 1, 40 do
  list[i] = i
  list.last = nil
  list.last = i
  if i == 20 then setmetatable(list, {__newindex = function() log = log + 1 end}) end
end
print(#list, log)

local queue, seen = {1}, 0
for index, value in ipairs(queue) do
  seen = seen + value
  if index < 40 then queue[index + 1] = value + 1 end
end
print(seen)

local Base = {name = function() return "base" end}
local Derived = setmetatable({}, {__index = Base})
local object, names = setmetatable({}, {__index = Derived}), {}
for i = 1, 30 do
  names[object:name()] = i
  if i == 10 then Derived.name = function() return "derived" end end
  if i == 20 then object.name = function() return "own" end end
end
print(names.base, names.derived, names.own)

local top = {value = "top"}
local middle = setmetatable({}, {__index = top})
local meta = {__index = middle}
local leaf = setmetatable({}, meta)
local function show()
  local value
  for _ = 1, 5 do value = leaf.value end
  io.write(tostring(value), " ")
end
local changes = {
  function() top.value = "replaced" end,
  function() rawset(middle, "value", "middle") end,
  function() for i = 1, 40 do middle[i .. "th"] = i end end,
  function() middle.value = nil end,
  function() top.value = nil end,
  function() top.value = "back" end,
  function() setmetatable(middle, {__index = {value = "other"}}) end,
  function() meta.__index = top end,
  function() meta.__index = nil end,
  function() meta["__" .. "index"] = middle end,
  function() meta.__index = setmetatable({value = {}}, {__mode = "v"}) end,
  function() collectgarbage() end,
}
for index, change in ipairs(changes) do
  change()
  if index == 11 then local _ = leaf.value else show() end
end
print()
