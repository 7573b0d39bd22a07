local function build(n, ...)
  if n == 0 then return ... end
  return build(n - 1, n, ...)
end
print(build(5))
print(select("#", build(600)))
