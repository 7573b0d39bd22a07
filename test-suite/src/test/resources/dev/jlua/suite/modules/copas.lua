local copas, socket = require "copas", require "socket"
local server = assert(socket.bind("127.0.0.1", 0))
local port = select(2, server:getsockname())
copas.addserver(server, function(client)
  while true do
    local line = copas.receive(client)
    if not line then return end
    copas.send(client, line:upper() .. "\n")
  end
end)
local answers, done = {}, 0
for number = 1, 20 do
  copas.addthread(function()
    local client = socket.tcp()
    client:settimeout(0)
    assert(copas.connect(client, "127.0.0.1", port))
    for turn = 1, 3 do
      copas.send(client, ("client %d turn %d "):format(number, turn):rep(turn ^ 7) .. "\n")
      answers[number] = copas.receive(client):sub(-20)
    end
    client:close()
    done = done + 1
  end)
end
while done < 20 do copas.step(5) end
for number = 1, 20 do show(answers[number]) end
