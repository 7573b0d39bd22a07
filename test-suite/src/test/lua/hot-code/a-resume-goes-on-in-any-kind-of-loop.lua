local yield = coroutine.yield
local list = {}
for i = 1, 9 do list[i] = i end
local bodies = {
  function() for i = 1, 9 do yield(i) end end,
  function() local sum = 0.5 for i = 9, 1, -2 do local a, b = yield(sum, i) sum = sum + a + (b or 1) end return sum end,
  function() for i, item in ipairs(list) do if i % 2 == 0 then yield(item) else list[i] = item end end end,
  function() local n = 0 while true do n = n + yield(n) % 3 + 1 if n > 20 then break end end return n end,
  function() local n = 0 repeat local seen = n local f = function() seen = seen + 2 end yield() f() n = seen until n > 9 end,
  function() for i = 1, 3 do yield(i) for j = 1, i do if j == 2 then yield(-j) elseif j == 3 then yield(0) end end end end,
  function(...) for _ = 1, 4 do yield(select("#", yield(...))) end return yield(1) end,
  function() local t = {} for key in pairs(list) do t[#t + 1] = {yield(key) .. ""} end return #t end,
}
for _, body in ipairs(bodies) do
  local digest = 0
  for round = 1, 700 do
    local routine = coroutine.create(body)
    repeat
      local _, a, b = assert(coroutine.resume(routine, round, round > 600 and 0.25 or nil))
      digest = (digest * 31 + (a or 7) * 4 + (b or 5)) % 1000003
    until coroutine.status(routine) == "dead"
  end
  print(digest)
end
print(pcall(bodies[1]))
print(coroutine.wrap(function() return pcall(bodies[1]) end)())
local waiting = coroutine.create(bodies[2])
coroutine.resume(waiting)
print(debug.getlocal(waiting, 1, 1))
print(debug.traceback(waiting))
yield = function(i) io.write(i, " ") end
bodies[1]()
print()
