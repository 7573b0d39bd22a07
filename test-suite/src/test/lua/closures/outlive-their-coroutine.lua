local get, set = coroutine.wrap(function()
  local value = {"first"}
  coroutine.yield(function() return value[1] end, function(new) value = {new} end)
end)()
collectgarbage()
print(get())
set("second")
collectgarbage()
print(get())
