-- Many small methods over a class hierarchy: a priority scheduler runs tasks that pass messages.
local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, parent)
end

local Queue = class()
function Queue.new() return setmetatable({size = 0}, Queue) end
function Queue:isEmpty() return self.size == 0 end

function Queue:push(item)
  item.next = nil
  if self.last then self.last.next = item else self.first = item end
  self.last, self.size = item, self.size + 1
end

function Queue:pop()
  local item = self.first
  self.first, self.size = item.next, self.size - 1
  if not self.first then self.last = nil end
  return item
end

local Message = class()

function Message.new(kind, sender, value)
  return setmetatable({kind = kind, sender = sender, value = value}, Message)
end

function Message:is(kind) return self.kind == kind end

function Message:reuse(kind, sender, value)
  self.kind, self.sender, self.value = kind, sender, value
  return self
end

local Scheduler = class()

function Scheduler.new()
  return setmetatable({levels = {Queue.new(), Queue.new(), Queue.new()}, switches = 0}, Scheduler)
end

function Scheduler:makeReady(task)
  task:setState("ready")
  self.levels[task:priority()]:push(task)
end

function Scheduler:nextTask()
  for level = #self.levels, 1, -1 do
    local queue = self.levels[level]
    if not queue:isEmpty() then return queue:pop() end
  end
end

function Scheduler:run()
  local task = self:nextTask()
  while task do
    self.switches = self.switches + 1
    task:setState("running")
    task:step()
    if task:hasWork() then self:makeReady(task) else task:setState("waiting") end
    task = self:nextTask()
  end
end

local Task = class()

function Task:new(scheduler, fields)
  fields.scheduler, fields.inbox, fields.state = scheduler, Queue.new(), "waiting"
  return setmetatable(fields, self)
end

function Task:priority() return 1 end
function Task:setState(state) self.state = state end
function Task:isWaiting() return self.state == "waiting" end
function Task:hasWork() return not self.inbox:isEmpty() end
function Task:step() self:handle(self.inbox:pop()) end
function Task:reply(message, value) message.sender:deliver(message:reuse("reply", self, value)) end

function Task:deliver(message)
  self.inbox:push(message)
  if self:isWaiting() then self.scheduler:makeReady(self) end
end

local Disk = class(Task)
function Disk:priority() return 3 end

function Disk:handle(message)
  local block = message.value % #self.blocks + 1
  self.blocks[block] = (self.blocks[block] * 31 + message.value) % 65521
  self:reply(message, self.blocks[block])
end

local Server = class(Task)
function Server:priority() return 2 end
function Server:needsDisk(value) return value % 3 == 0 end
function Server:compute(value) return (value * 17 + 11) % 65521 end

function Server:handle(message)
  if message:is("reply") then
    self:reply(self.pending:pop(), self:compute(message.value))
  elseif self:needsDisk(message.value) then
    self.pending:push(message)
    self.disk:deliver(Message.new("read", self, message.value))
  else
    self:reply(message, self:compute(message.value))
  end
end

local AuditedServer = class(Server)

function AuditedServer:compute(value)
  self.audited = self.audited + 1
  return Server.compute(self, value + self.audited)
end

local Balancer = class(Task)

function Balancer:handle(message)
  self.turn = self.turn % #self.servers + 1
  self.servers[self.turn]:deliver(message)
end

local Client = class(Task)

function Client:handle(message)
  self.sum = (self.sum + message.value) % 1000003
  self.remaining = self.remaining - 1
  if self.remaining > 0 then self.balancer:deliver(message:reuse("request", self, self.sum)) end
end

local function run()
  local scheduler, servers, clients = Scheduler.new(), {}, {}
  local disk = Disk:new(scheduler, {blocks = {1, 2, 3, 4, 5, 6, 7}})
  for i = 1, 4 do
    local kind = i % 2 == 0 and AuditedServer or Server
    servers[i] = kind:new(scheduler, {disk = disk, pending = Queue.new(), audited = 0})
  end
  local balancer = Balancer:new(scheduler, {servers = servers, turn = 0})
  for i = 1, 10 do
    clients[i] = Client:new(scheduler, {balancer = balancer, sum = 0, remaining = 8000})
    clients[i]:deliver(Message.new("start", nil, i))
  end
  scheduler:run()
  return ("%d %d %d"):format(scheduler.switches, clients[1].sum, clients[10].sum)
end

if ... then return run end
print(run())
