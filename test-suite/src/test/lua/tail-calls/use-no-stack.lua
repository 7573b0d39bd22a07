local function loop(n, total)
  if n == 0 then return total end
  return loop(n - 1, total + 1)
end
print(loop(300000, 0))
