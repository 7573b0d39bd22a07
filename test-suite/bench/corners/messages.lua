-- Coroutines that pass messages through queues, under a scheduler.
local function run()
  local boxes, ready, delivered = {}, {}, 0
  local function send(to, message)
    local box = boxes[to]
    box[#box + 1] = message
    if box.waiting then ready[#ready + 1], box.waiting = box.waiting, nil end
  end
  local function receive(id)
    local box = boxes[id]
    while #box == 0 do
      box.waiting = coroutine.running()
      coroutine.yield()
    end
    return table.remove(box, 1)
  end
  for id = 1, 100 do
    boxes[id] = {}
    ready[id] = coroutine.create(function()
      while true do
        local hops = receive(id)
        delivered = delivered + 1
        if hops > 0 then send((id * 7 + hops) % 100 + 1, hops - 1) end
      end
    end)
  end
  for id = 1, 20 do send(id, 25000) end
  while #ready > 0 do
    local batch = ready
    ready = {}
    for _, task in ipairs(batch) do assert(coroutine.resume(task)) end
  end
  return delivered
end

if ... then return run end
print(run())
