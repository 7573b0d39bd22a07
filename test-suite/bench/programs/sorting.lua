-- table.sort on numbers, strings and records, and a merge sort written in Lua.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function mergeSort(items, spare, low, high, before)
  if low >= high then return end
  local middle = math.floor((low + high) / 2)
  mergeSort(items, spare, low, middle, before)
  mergeSort(items, spare, middle + 1, high, before)
  for i = low, high do spare[i] = items[i] end
  local left, right = low, middle + 1
  for i = low, high do
    if left > middle or right <= high and before(spare[right], spare[left]) then
      items[i], right = spare[right], right + 1
    else
      items[i], left = spare[left], left + 1
    end
  end
end

local function fill(count, make)
  local items = {}
  for i = 1, count do items[i] = make(i) end
  return items
end

local function run()
  seed = 6
  local numbers = fill(150000, function() return random(1000000) end)
  table.sort(numbers)
  local names = fill(40000, function() return "name" .. random(1000000) end)
  table.sort(names)
  local players = fill(50000, function(id) return {id = id, score = random(1000)} end)
  table.sort(players, function(a, b)
    if a.score ~= b.score then return a.score > b.score end
    return a.id < b.id
  end)
  local merged = fill(60000, function() return random(1000000) end)
  mergeSort(merged, {}, 1, #merged, function(a, b) return a < b end)
  return ("%d %s %d %d"):format(numbers[75000], names[20000], players[25000].id, merged[30000])
end

if ... then return run end
print(run())
