local function try(action)
  local succeeded, message = coroutine.resume(coroutine.create(action))
  print(succeeded, message:match("attempt to yield across"))
end
try(function() table.sort({3, 2, 1}, function() return coroutine.yield() end) end)
try(function() ("text"):gsub(".", function() return coroutine.yield() end) end)
try(function() tostring(setmetatable({}, {__tostring = function() coroutine.yield() end})) end)
print((pcall(coroutine.yield)))
