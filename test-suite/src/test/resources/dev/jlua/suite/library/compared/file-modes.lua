-- Each mode, with a name that Java can spell and with one that it cannot.
local show = require "show"
local function contents(name)
  local file = io.open(name)
  return file and file:read("*a"), file and file:close()
end

for _, name in ipairs{"plain", "odd\255"} do
  for _, mode in ipairs{"r", "r+", "w", "w+", "a", "a+", "wx", "w+x"} do
    for _, exists in ipairs{false, true} do
      os.remove(name)
      if exists then
        local file = io.open(name, "w")
        file:write("0123456789")
        file:close()
      end
      local file, message, number = io.open(name, mode)
      show(name, mode, message, number)
      if file then
        show(file:read(2), file:seek("set", 3), file:write("ab"), file:flush(), file:seek())
        show(file:read(1), file:seek("set", 1), file:read(3), file:seek("end"), file:close())
      end
      show(contents(name))
    end
  end
end

-- Two processes that append to one file lose nothing.
local code = [[local f = io.open("log", "a+") f:setvbuf("no") for _ = 1, 50000 do f:write("x") end f:close()]]
local other = io.popen("$REFERENCE -e '" .. code .. "'")
loadstring(code)()
other:close()
show(#contents("log"))

os.execute("mkfifo fifo; cat fifo > drained &")
local fifo = io.open("fifo", "w")
show(fifo:write("through"), fifo:seek())
show(fifo:close(), io.open("."):read())
