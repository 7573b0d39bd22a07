local resume = coroutine.wrap(function()
  local sum, half = 0, 0.5
  for i = 1, 40000 do
    sum = sum + i * half
    if i % 10000 == 0 then half = coroutine.yield(sum) end
  end
end)
for factor = 1, 4 do print(resume(factor)) end
