if running then return coroutine.yield("inside"), "and more" end
running = true
local thread = coroutine.wrap(function()
  print(dofile(arg[0]))
  print(pcall(dofile, arg[0]))
end)
print(thread(), thread("first"), thread("second"))
