local function nest(depth)
  if depth == 0 then return 0 end
  return coroutine.wrap(function() coroutine.yield(nest(depth - 1) + 1) end)()
end
print(nest(50))
