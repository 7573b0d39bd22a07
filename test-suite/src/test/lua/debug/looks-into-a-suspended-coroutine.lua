local thread = coroutine.create(function(a)
  local b = a * 2
  coroutine.yield()
  return b
end)
print(debug.traceback(thread))
coroutine.resume(thread, 4)
print(debug.traceback(thread, "paused"))
print(debug.getinfo(thread, 1, "l").currentline, debug.getlocal(thread, 1, 2))
debug.setlocal(thread, 1, 2, "changed")
print(coroutine.resume(thread))
