-- Everything here stays on the loopback address.
local socket = require "socket"
local HOST = "127.0.0.1"
local function portOf(bound) return (select(2, bound:getsockname())) end
local function classOf(object) return tostring(object):match("^[^:]*") end

local server = socket.tcp()
show(server:getfd(), server:gettimeout())
show(server:getsockname())
show(server:setoption("reuseaddr", true))
show(server:listen())
try(server.send, server, "x")
try(server.setoption, server, "none", true)
try(server.settimeout, server, 1, "x")
server = socket.tcp4()
show(server:setoption("linger", {on = true, timeout = 3}), server:getoption("linger"))
show(server:setoption("linger", {on = false, timeout = 0}), server:bind("::1", 0))
show(server:bind(HOST, 0), server:bind(HOST, 0))
show(server:listen(), classOf(server), server:settimeout(0.01), server:accept())
show(type(portOf(server)), socket.tcp4():bind(HOST, portOf(server)))

local client = socket.tcp()
show(client:settimeout(0), client:connect(HOST, portOf(server)))
local readable, writable, problem = socket.select({client}, {client}, 5)
show(#readable, writable[1] == client, writable[client], problem)
show(client:connect(HOST, portOf(server)))
show(client:connect(HOST, portOf(server)))
show(socket.select({server}, nil, 5)[1] == server)
local peer = server:accept()
show(select(2, peer:getpeername()) == tonumber(portOf(client)), peer:gettimeout())
show(client:setoption("tcp-nodelay", true), client:getoption("tcp-nodelay"), client:getoption("keepalive"))
show(client:send("hello\r\nwor\rld", 2, -1))
show(client:send("abc", 3, 1))
show(peer:receive("*l", ">"))
show(peer:dirty(), socket.select({peer}, nil, 5)[1] == peer, peer:settimeout(0.02, "t"), peer:receive())
show(peer:receive(2, "abc"))
try(peer.receive, peer, "x")
show(socket.select({peer}, nil, 0.01))

-- More than the system buffers, so that both sides must take turns.
local large, sent, received = ("0123456789"):rep(2e6), 0, {}
show((select(2, client:send(large))))
sent = select(2, client:getstats()) - 12
peer:settimeout(0, "t")
repeat
  local last, _, partly = client:send(large, sent + 1)
  sent = last or partly
  if last then client:shutdown("send") end
  local all, reason, part = peer:receive("*a")
  received[#received + 1] = all or part
until reason ~= "timeout"
show(table.concat(received) == large, peer:receive())
show(client:send("x"))
show(client:close(), client:getfd(), client:receive())
show(socket.select({client}, {client}, 0))
local freePort = portOf(server)
show(server:close(), server:accept())
show(socket.connect(HOST, freePort))
client = socket.tcp()
show(client:settimeout(0), client:connect(HOST, freePort))
show(#select(2, socket.select(nil, {client}, 5)), client:getoption("error"))

local receiver, sender = socket.udp(), socket.udp()
show(receiver:setsockname(HOST, 0), receiver:settimeout(0.01), receiver:receivefrom())
try(sender.send, sender, "x")
show(sender:sendto("abc", "localhost", portOf(receiver)))
show(sender:sendto("abc", HOST, portOf(receiver)), sender:sendto("", HOST, portOf(receiver)))
local datagram, address, port = receiver:receivefrom(2)
show(datagram, address, port == tonumber(portOf(sender)), receiver:receive())
show(sender:sendto(("x"):rep(70000), HOST, portOf(receiver)))
show(sender:setpeername(HOST, portOf(receiver)), classOf(sender), sender:send("q"))
show(socket.select({receiver}, nil, 5)[1] == receiver, receiver:receive())
show(receiver:close(), sender:send("x"), sender:settimeout(5), sender:receive())
show(sender:setpeername("*"), classOf(sender), sender:setoption("broadcast", true), sender:getoption("broadcast"))

show((socket.dns.toip(HOST)), socket.dns.getaddrinfo(HOST), socket.dns.getaddrinfo("::1"), socket.dns.gethostname())
show(socket.skip(1, 1, 2, 3))
show(socket.protect(function(...) return socket.try(...) end)(1, 2))
show(socket.protect(function() socket.newtry(function() show("cleaned") end)(nil, "failed") end)())
try(socket.protect(error), "plain")
local before, system = socket.gettime(), require "system"
local steady = system.monotime()
socket.sleep(0.02)
system.sleep(0.02)
show(system.gettime() - before >= 0.04, system.monotime() - steady >= 0.04, require("term").isatty(io.stdout))
