local function try(f) print(select(2, pcall(f))) end
try(function()
  local t = {
    1,
    missing.field,
  }
  return t
end)
try(function()
  missing(
    1,
    2
  )
end)
try(function()
  return 1 +
    {} +
    2
end)
try(function()
  for _ in
    5
  do
    print("never")
  end
end)
