local file = assert(io.tmpfile())
local succeeded, problem = pcall(function()
  file:write(("line of text\n"):rep(30), 42)
  file:seek("set")
  local first, bytes = file:read("*l", 100)
  for line in file:lines() do first = first .. line:sub(1, 1) end
  file:seek("set")
  assert(#file:read("*a") == 392 and #bytes == 100)
end)
file:close()
if not succeeded then error(problem, 0) end
for _ in io.lines("files.lua") do end
assert(loadfile("tables.lua"))
