-- table.sort asks the same questions in the same order, even of a comparison that makes no sense.
local show = require "show"
local random = math.random
local orders = {
  function(a, b) return a.key < b.key end,
  function(a, b) return a.key > b.key end,
  function(a, b) return a.key <= b.key end,
  function() return random(2) == 1 end,
  function() return true end,
}

math.randomseed(tonumber((...)) or 1)
for round = 1, 1500 do
  local list, asked, order = {}, 0, orders[random(#orders)]
  local range = random(3) == 1 and 4 or 100
  for i = 1, random(0, round % 10 == 0 and 200 or 14) do list[i] = {key = random(range), id = i} end
  local size = #list
  show(pcall(table.sort, list, function(a, b)
    asked = (asked * 31 + (a and a.id or 0) * 7 + (b and b.id or 0)) % 1000003
    return order(a, b)
  end))
  for i = 0, size + 1 do io.write(list[i] and list[i].id or "-", " ") end
  print(asked)

  local plain = {}
  for i = 1, random(0, 30) do plain[i] = round % 2 == 0 and random(50) / 2 or "s" .. random(50) .. ("\0"):rep(random(0, 1)) end
  if #plain > 0 and random(6) == 1 then plain[random(#plain)] = ({0 / 0, "x", 1, true})[random(4)] end
  show(pcall(table.sort, plain))
  show(unpack(plain))
end

local meta = {__lt = function(a, b) return a[1] < b[1] end}
local boxes = {}
for i = 1, 20 do boxes[i] = setmetatable({random(9), i}, meta) end
table.sort(boxes)
show(unpack(boxes))
local shrinking = {5, 3, 8, 1, 9, 2, 7}
show(pcall(table.sort, shrinking, function(a, b) shrinking[#shrinking] = nil collectgarbage() return (a or 0) < (b or 0) end))
show(shrinking)

-- Longer lists of plain values: signs, zeros and infinities; shared beginnings and high bytes.
local specials = {0, tonumber("-0"), 1 / 0, -1 / 0, 1e308, -1e308, 5e-324}
local endings = {"", "\0", "a", "ab", "\200", "\255", "12345678"}
for round = 1, 120 do
  local list, prefix = {}, ("path/"):rep(random(0, 12))
  for i = 1, random(10, 150) do
    list[i] = round % 2 == 0 and (random(60) == 1 and specials[random(#specials)] or random(-99, 99) / 4)
      or prefix .. endings[random(#endings)] .. endings[random(#endings)] .. endings[random(#endings)]
  end
  table.sort(list)
  show(unpack(list))
end
