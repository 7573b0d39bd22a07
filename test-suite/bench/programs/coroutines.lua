-- Coroutine switches: a pipeline, a recursive generator, and many short tasks taking turns.
local wrap, yield = coroutine.wrap, coroutine.yield

local function numbers(last)
  return wrap(function()
    for i = 1, last do yield(i) end
  end)
end

local function withoutMultiples(source, divisor)
  return wrap(function()
    for value in source do
      if value % divisor ~= 0 then yield(value) end
    end
  end)
end

local function permute(items, count)
  if count == 1 then
    yield(items)
    return
  end
  for i = 1, count do
    items[i], items[count] = items[count], items[i]
    permute(items, count - 1)
    items[i], items[count] = items[count], items[i]
  end
end

local function takeTurns(count)
  local tasks, total = {}, 0
  for id = 1, count do
    tasks[id] = coroutine.create(function(tick)
      for _ = 1, 20 + id % 30 do tick = yield(tick + id) end
      return 0
    end)
  end
  local tick = 0
  while #tasks > 0 do
    local waiting = {}
    tick = tick + 1
    for _, task in ipairs(tasks) do
      local _, value = assert(coroutine.resume(task, tick))
      total = total + value
      if coroutine.status(task) ~= "dead" then waiting[#waiting + 1] = task end
    end
    tasks = waiting
  end
  return total
end

local function run()
  local source, survivors, ascending, total = numbers(400000), 0, 0, 0
  for _, divisor in ipairs({7, 5, 3, 2}) do source = withoutMultiples(source, divisor) end
  for _ in source do survivors = survivors + 1 end
  for items in wrap(function() permute({1, 2, 3, 4, 5, 6, 7, 8, 9}, 9) end) do
    if items[1] < items[2] then ascending = ascending + 1 end
  end
  for _ = 1, 20 do total = total + takeTurns(500) end
  return ("%d %d %d"):format(survivors, ascending, total)
end

if ... then return run end
print(run())
