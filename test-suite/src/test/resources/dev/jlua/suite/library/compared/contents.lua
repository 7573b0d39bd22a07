-- The libraries have the reference's names, in its order.
local function list(label, t)
  local names = {}
  for name, value in pairs(t) do names[#names + 1] = name .. ":" .. type(value) end
  print(label, table.concat(names, " "))
end
for _, name in ipairs{"_G", "coroutine", "debug", "io", "math", "os", "package", "string", "table"} do
  list(name, _G[name])
end
list("loaded", package.loaded)
list("file", getmetatable(io.stdout))
list("string metatable", getmetatable(""))
for _, name in ipairs{"bit", "bit32", "lfs"} do
  local names = {}
  for key in pairs(require(name)) do names[#names + 1] = key end
  table.sort(names)
  print(name, rawget(_G, name) == require(name), table.concat(names, " "))
end
print(_VERSION, package.config, math.pi, math.huge, #package.loaders)
print(string.gfind == string.gmatch, math.mod == math.fmod, pairs{} == next, ipairs{} == ipairs{}, pairs{} == pairs{})
