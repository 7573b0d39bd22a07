local function dive(n)
  if n == 0 then print(debug.traceback()) else dive(n - 1) end
end
coroutine.wrap(dive)(40)
