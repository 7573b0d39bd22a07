-- A forgotten listener: closing a window does not unsubscribe it from the bus.
app = { bus = { listeners = {} } }

function app.bus.subscribe(listener)
  table.insert(app.bus.listeners, listener)
end

function app.bus.publish(event)
  for _, listener in ipairs(app.bus.listeners) do
    listener(event)
  end
end

local function open_log_window()
  local seen = {}
  app.bus.subscribe(function(event)
    seen[#seen + 1] = event
  end)
  return { close = function() end } -- the leak: close should unsubscribe
end

local function serve(requests)
  for number = 1, requests do
    app.bus.publish({ path = "/orders/" .. number, status = 200 })
  end
end

open_log_window().close()
serve(100)
if arg[1] then
  require("jlua.gc").snapshot(arg[1])
end
serve(20000)
print(("%.0f KiB in use"):format(collectgarbage("count")))
