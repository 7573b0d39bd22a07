-- The bytes that one object takes, by collectgarbage("count"). Runs on any Lua.
local COUNT = 20000

local function body() coroutine.yield() end
local makers = {
  function() return {} end,
  function(i) return {i, i} end,
  function(i) return {x = i, y = i, z = i, w = i} end,
  function(i) return function() return i end end,
  function()
    local thread = coroutine.create(body)
    coroutine.resume(thread)
    return thread
  end,
}

local function bytes()
  collectgarbage()
  collectgarbage()
  return collectgarbage("count") * 1024
end

for _, make in ipairs(makers) do
  local kept = {}
  for i = 1, COUNT do kept[i] = false end
  local before = bytes()
  for i = 1, COUNT do kept[i] = make(i) end
  print((bytes() - before) / COUNT)
end
