-- A table that fails to grow is as it was.
local list, map = {}, {}
local function fill()
  for i = #list + 1, 40 do
    map["key " .. i] = i
    list[i] = {i, name = "item"}
  end
end
if not pcall(fill) then fill() end
for i = 1, 40 do assert(list[i][1] == i and map["key " .. i] == i) end
table.insert(list, 1, {0})
table.sort(list, function(left, right) return left[1] > right[1] end)
local big = {unpack(list)}
for i = 1, 40 do big[i] = nil end
big.field = true
assert(big[41][1] == 0 and #require("table.new")(100, 100) == 0)
