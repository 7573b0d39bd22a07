-- Prints each name that jlua offers a script, with the type of its value.
local lines, open = {}, {}

local function list(path, value)
  lines[#lines + 1] = path .. " " .. type(value)
  if type(value) == "table" and not open[value] and value ~= package.loaded and value ~= arg then
    open[value] = true
    for key, field in pairs(value) do list(path .. "." .. tostring(key), field) end
    open[value] = nil
  end
end

list("_G", _G)
list("string-metatable", getmetatable(""))
if io and io.open then list("file-metatable", getmetatable(io.stdout)) end
for _, name in ipairs{"bit", "bit32", "jlua.gc", "lfs", "table.new"} do
  local found, module = pcall(require, name)
  if found then list("module:" .. name, module) end
end
local gc, lfs = package.loaded["jlua.gc"], package.loaded.lfs
if gc then list("gc.stats()", gc.stats()) end
if lfs then list("lfs.attributes()", lfs.attributes(".")) end
for _, option in ipairs{
  "collect", "count", "step", "stop", "restart", "setpause", "setstepmul", "isrunning",
  "generational", "incremental",
} do
  local known, result = pcall(collectgarbage, option, 200)
  if known then list("collectgarbage(" .. option .. ")", result) end
end

table.sort(lines)
print(table.concat(lines, "\n"))
