local thread = coroutine.create(function()
  coroutine.yield()
  return 1
end)
local function hook(_, line) print("line", line) end
debug.sethook(thread, hook, "lr", 0)
print(debug.gethook(thread) == hook, select(2, debug.gethook(thread)))
debug.sethook(thread, hook, "l")
print(debug.gethook())
coroutine.resume(thread)
coroutine.resume(thread)
