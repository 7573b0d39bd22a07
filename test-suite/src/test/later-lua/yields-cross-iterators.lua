local function lines()
  return function(_, number)
    local line = coroutine.yield("more?")
    if line then return (number or 0) + 1, line end
  end
end
local lazy = setmetatable({}, {__pairs = function()
  return next, {coroutine.yield("which?")}
end})

local thread = coroutine.wrap(function()
  for number, line in lines() do print(number, line) end
  for key, value in pairs(lazy) do print(key, value) end
  return "done"
end)
print(thread(), thread("first"), thread("second"), thread(nil), thread("chosen"))
