local up
local function sample(a)
  return a, up
end
for _, f in ipairs({sample, math.sin, loadstring("return 1")}) do
  local info = debug.getinfo(f)
  print(info.what, info.source, info.short_src, info.linedefined, info.lastlinedefined, info.nups, info.currentline, info.func == f)
end
print(debug.getinfo(100), pcall(debug.getinfo, 1, "X"))
