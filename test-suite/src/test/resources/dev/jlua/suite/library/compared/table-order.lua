-- The length of tables with holes and the order of pairs, through random inserts and deletes.
local random = math.random
local keys = {
  function() return random(1, 12) end,
  function() return random(1, 70) end,
  function() return random(-5, 1000) end,
  function() return random(1, 40) / 4 end,
  function() return "k" .. random(1, 40) end,
  function() return ("long key "):rep(3) .. random(1, 20) end,
  function() return random(2) == 1 end,
  function() return 2 ^ random(20, 60) end,
}
local starts = {
  function() return {} end,
  function() return {1, 2, nil, 4} end,
  function() return {nil, nil, 3, x = 1, y = 2} end,
  function(...) return {...} end,
  function() return {[1] = 1, [2] = 2, [4] = 4} end,
}

local function dump(t)
  local order = {}
  for key, value in pairs(t) do order[#order + 1] = tostring(key) .. "=" .. tostring(value) end
  print(#t, table.maxn(t), table.concat(order, " "))
end

-- The collector frees the slots of dead string keys, at times that differ between implementations.
collectgarbage("stop")
math.randomseed(tonumber((...)) or 1)
for _ = 1, 700 do
  local t = starts[random(#starts)](1, nil, 3, nil, nil, 6, nil)
  local first, second = keys[random(3)], keys[random(#keys)]
  for step = 1, random(120) do
    local action, key = random(14), (random(2) == 1 and first or second)()
    if action <= 5 then t[key] = step
    elseif action <= 8 then t[key] = nil
    elseif action == 9 then t[#t + 1] = step
    elseif action == 10 then table.insert(t, step)
    elseif action == 11 then table.insert(t, random(-1, #t + 3), step)
    elseif action == 12 then table.remove(t)
    elseif action == 13 then table.remove(t, random(0, #t + 1))
    else rawset(t, key, random(2) == 1 and step or nil) end
    io.write(#t, " ")
    if step % 25 == 0 then dump(t) end
  end
  dump(t)
end
