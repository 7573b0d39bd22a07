-- The environments and upvalues of library functions and files.
local show = require "show"
local function describe(value)
  local environment = debug.getfenv(value)
  return environment == _G and "globals" or environment == package and "package" or environment
end
local function report(name, f) show(name, debug.getinfo(f, "u").nups, describe(f), select("#", debug.getupvalue(f, 1))) end

for _, library in ipairs{"_G", "coroutine", "debug", "io", "math", "os", "package", "string", "table"} do
  local names = {}
  for name, value in pairs(_G[library]) do names[#names + 1] = type(value) == "function" and name or nil end
  table.sort(names)
  for _, name in ipairs(names) do report(name, _G[library][name]) end
end
for index, searcher in ipairs(package.loaders) do report(index, searcher) end
io.open("f", "w"):close()
report("wrapped", coroutine.wrap(function() end))
report("gmatch", (""):gmatch(""))
report("io.lines", io.lines("f"))
report("file:lines", io.stdin:lines())
report("ipairs", (ipairs{}))
report("write", io.stdout.write)

local file, pipe = io.open("f"), io.popen("true")
show(describe(file) == describe(io.open), describe(io.tmpfile()) == describe(io.lines), describe(pipe) == describe(io.popen))
show(describe(pipe) == describe(file), describe(io.stdin) == describe(io.stderr), describe(io.stdout))
show(describe(io.stdout).__close(io.stdout))
show(describe(pipe).__close(pipe), io.type(pipe))
debug.setfenv(file, describe(io.stdout))
show(file:close())
show(describe(io.lines).__close(file), io.type(file))
debug.setfenv(io.stdin, describe(io.open))
show(io.stdin:close(), io.type(io.stdin), pcall(io.read))
