-- Each coroutine writes to its variables and is then dropped, wherever the collector happens to be.
local function body(publish)
  local a, b, c, d, e, f, g, h, i, last
  publish(function() return last, a, b, c, d, e, f, g, h, i end)
  for round = 1, 3 do
    last = {round = coroutine.yield()}
  end
  coroutine.yield()
end

local readers = {}
for id = 1, 60 do
  local resume = coroutine.wrap(body)
  resume(function(reader) readers[id] = reader end)
  for round = 1, 3 do
    collectgarbage("step", 0)
    resume(id + round)
  end
end
collectgarbage()
local total = 0
for _, reader in ipairs(readers) do total = total + reader().round end
print(total)
