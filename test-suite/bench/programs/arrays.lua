-- Integer work on arrays: a sieve, a knapsack and the queens puzzle.
local function countPrimes(limit)
  local prime, count = {false}, 0
  for i = 2, limit do prime[i] = true end
  for i = 2, limit do
    if prime[i] then
      count = count + 1
      for multiple = i + i, limit, i do prime[multiple] = false end
    end
  end
  return count
end

local function knapsack(items, capacity)
  local best = {}
  for room = 0, capacity do best[room] = 0 end
  for item = 1, items do
    local weight, worth = item * 37 % 91 + 5, item * 53 % 97 + 1
    for room = capacity, weight, -1 do
      local with = best[room - weight] + worth
      if with > best[room] then best[room] = with end
    end
  end
  return best[capacity]
end

local function queens(size, row, columns, rising, falling)
  if row > size then return 1 end
  local count = 0
  for column = 1, size do
    local up, down = row + column, row - column + size
    if not (columns[column] or rising[up] or falling[down]) then
      columns[column], rising[up], falling[down] = true, true, true
      count = count + queens(size, row + 1, columns, rising, falling)
      columns[column], rising[up], falling[down] = false, false, false
    end
  end
  return count
end

local function run()
  return ("%d %d %d"):format(countPrimes(1500000), knapsack(800, 5000), queens(10, 1, {}, {}, {}))
end

if ... then return run end
print(run())
