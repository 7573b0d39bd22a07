local function look()
  for level = 1, 4 do
    local info = debug.getinfo(level, "Sl")
    print(info.what, info.short_src, info.currentline)
  end
  print(pcall(getfenv, 3))
end
local function second() return look() end
local function first() return second() end
first()
