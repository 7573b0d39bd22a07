local function deep(n)
  if n == 0 then return coroutine.yield(unpack({}, 1, 100)) end
  local kept = {n}
  local function get() return kept end
  deep(n - 1)
  return get()
end
local thread = coroutine.create(deep)
assert(select("#", assert(coroutine.resume(thread, 12))) == 101)
assert(select(2, assert(coroutine.resume(thread, unpack({}, 1, 200))))[1] == 12)

local inner = coroutine.wrap(function(text)
  while true do
    text = select(2, assert(pcall(coroutine.yield, text .. "!")))
  end
end)
local outer = coroutine.wrap(function() return inner("a") .. inner("b") end)
assert(outer() == "a!b!")
