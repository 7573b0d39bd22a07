local thread = coroutine.wrap(function()
  print(pcall(function() return coroutine.yield(1), "returned" end))
  print(pcall(function() error({coroutine.yield(2)}) end) == false)
  print(xpcall(function()
    print(pcall(pcall, coroutine.yield, 3))
    error("late", 0)
  end, function(message) return "handled " .. message end))
  return "done"
end)
for _, answer in ipairs{"start", "a", "b", "c"} do print(thread(answer)) end
