-- Tables as hash maps: word counts, a sparse grid, sets, and a cache that keeps evicting.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function countWords(words, draws)
  local counts = {}
  for _ = 1, draws do
    local word = words[random(random(#words))]
    counts[word] = (counts[word] or 0) + 1
  end
  local distinct, most = 0, 0
  for _, count in pairs(counts) do
    distinct = distinct + 1
    if count > most then most = count end
  end
  return distinct + most
end

local WIDTH = 100003
local around = {-WIDTH - 1, -WIDTH, -WIDTH + 1, -1, 1, WIDTH - 1, WIDTH, WIDTH + 1}

local function nextGeneration(alive)
  local neighbours, born, population = {}, {}, 0
  for cell in pairs(alive) do
    for i = 1, #around do
      local other = cell + around[i]
      neighbours[other] = (neighbours[other] or 0) + 1
    end
  end
  for cell, count in pairs(neighbours) do
    if count == 3 or count == 2 and alive[cell] then
      born[cell] = true
      population = population + 1
    end
  end
  return born, population
end

local function cacheHits(keys, capacity, draws)
  local cached, queue, oldest, newest, hits = {}, {}, 1, 0, 0
  for _ = 1, draws do
    local key = keys[random(random(#keys))]
    if cached[key] then
      hits = hits + 1
    else
      newest = newest + 1
      cached[key], queue[newest] = newest, key
      if newest - oldest >= capacity then
        cached[queue[oldest]], queue[oldest] = nil, nil
        oldest = oldest + 1
      end
    end
  end
  return hits
end

local function run()
  seed = 5
  local words, objects, alive, population = {}, {}, {}, 0
  for i = 1, 20000 do words[i], objects[i] = "word" .. i, {} end
  for _ = 1, 2000 do alive[(500 + random(70)) * WIDTH + 500 + random(70)] = true end
  for _ = 1, 200 do alive, population = nextGeneration(alive) end
  return ("%d %d %d"):format(countWords(words, 400000), population, cacheHits(objects, 3000, 300000))
end

if ... then return run end
print(run())
