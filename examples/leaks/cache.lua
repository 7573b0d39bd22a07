-- A cache with strong keys: it keeps every document that was ever measured.
local layout = {}
do
  local widths = {} -- the leak: this should be setmetatable({}, { __mode = "k" })

  function layout.width(document)
    if not widths[document] then
      local widest = 0
      for line in document.text:gmatch("[^\n]+") do
        widest = math.max(widest, #line)
      end
      widths[document] = widest
    end
    return widths[document]
  end
end

local function render(count)
  for number = 1, count do
    layout.width({ text = ("Invoice %d\n"):format(number):rep(20) })
  end
end

render(100)
if arg[1] then
  require("jlua.gc").snapshot(arg[1])
end
render(10000)
print(("%.0f KiB in use"):format(collectgarbage("count")))
