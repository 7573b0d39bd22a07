local thread = coroutine.create(function(argument)
  local inner = argument .. "!"
  error({inner})
end)
coroutine.resume(thread, "kept")
collectgarbage()
print(debug.traceback(thread))
print(debug.getlocal(thread, 1, 2))
