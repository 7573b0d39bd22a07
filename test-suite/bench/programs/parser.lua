-- A small language: a lexer, a precedence parser, and a tree of nodes that print and evaluate.
local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, parent)
end

local Lexer = class()
local keywords = {let = true, ["in"] = true, ["if"] = true, ["then"] = true, ["else"] = true, fn = true}
local function isDigit(byte) return byte >= 48 and byte <= 57 end
local function isLetter(byte) return byte >= 97 and byte <= 122 end
local function isSpace(byte) return byte == 32 or byte == 10 end

function Lexer.new(text) return setmetatable({text = text, position = 1}, Lexer) end
function Lexer:peek() return self.text:byte(self.position) or 0 end
function Lexer:advance() self.position = self.position + 1 end

function Lexer:takeWhile(accept)
  local start = self.position
  while accept(self:peek()) do self:advance() end
  return self.text:sub(start, self.position - 1)
end

function Lexer:token()
  self:takeWhile(isSpace)
  local byte = self:peek()
  if byte == 0 then return {kind = "end"} end
  if isDigit(byte) then return {kind = "number", value = tonumber(self:takeWhile(isDigit))} end
  if isLetter(byte) then
    local word = self:takeWhile(isLetter)
    return {kind = keywords[word] and word or "name", value = word}
  end
  self:advance()
  return {kind = string.char(byte)}
end

local Scope = class()
function Scope.new(parent, name, value) return setmetatable({parent = parent, name = name, value = value}, Scope) end

function Scope:find(name)
  if self.name == name then return self.value end
  return self.parent:find(name)
end

local Node = class()
function Node:new(fields) return setmetatable(fields, self) end

function Node:write(out)
  for _, part in ipairs(self:parts()) do
    if type(part) == "table" then part:write(out) else out[#out + 1] = part end
  end
  return out
end

local Number, Name, Binary, If = class(Node), class(Node), class(Node), class(Node)
local Let, Function, Call = class(Node), class(Node), class(Node)

function Number:parts() return {self.value} end
function Name:parts() return {self.name} end
function Binary:parts() return {"(", self.left, self.symbol, self.right, ")"} end
function If:parts() return {"( if", self.test, "then", self.yes, "else", self.no, ")"} end
function Let:parts() return {"( let", self.name, "=", self.value, "in", self.body, ")"} end
function Function:parts() return {"( fn", self.name, self.body, ")"} end
function Call:parts() return {self.callee, "(", self.argument, ")"} end

function Number:evaluate() return self.value end
function Name:evaluate(scope) return scope:find(self.name) end
function Binary:evaluate(scope) return self.apply(self.left:evaluate(scope), self.right:evaluate(scope)) end
function If:evaluate(scope) return (self.test:evaluate(scope) and self.yes or self.no):evaluate(scope) end
function Call:evaluate(scope) return self.callee:evaluate(scope)(self.argument:evaluate(scope)) end

function Let:evaluate(scope)
  local inner = Scope.new(scope, self.name, 0)
  inner.value = self.value:evaluate(inner)
  return self.body:evaluate(inner)
end

function Function:evaluate(scope)
  return function(argument) return self.body:evaluate(Scope.new(scope, self.name, argument)) end
end

local operators = {
  ["<"] = {power = 1, apply = function(a, b) return a < b end},
  ["+"] = {power = 2, apply = function(a, b) return a + b end},
  ["-"] = {power = 2, apply = function(a, b) return a - b end},
  ["*"] = {power = 3, apply = function(a, b) return a * b end},
  ["%"] = {power = 3, apply = function(a, b) return a % b end},
}

local Parser, prefixes = class(), {}
function Parser:at(kind) return self.current.kind == kind end

function Parser:take(kind)
  local token = self.current
  if kind and token.kind ~= kind then error("expected " .. kind .. ", not " .. token.kind) end
  self.current = self.lexer:token()
  return token
end

function Parser:before(kind)
  local node = self:expression(0)
  self:take(kind)
  return node
end

function prefixes.number(_, token) return Number:new({value = token.value}) end
function prefixes.name(_, token) return Name:new({name = token.value}) end
function prefixes.fn(parser) return Function:new({name = parser:take("name").value, body = parser:expression(0)}) end
prefixes["("] = function(parser) return parser:before(")") end

prefixes["if"] = function(parser)
  return If:new({test = parser:before("then"), yes = parser:before("else"), no = parser:expression(0)})
end

function prefixes.let(parser)
  local name = parser:take("name").value
  parser:take("=")
  return Let:new({name = name, value = parser:before("in"), body = parser:expression(0)})
end

function Parser:expression(floor)
  local token = self:take()
  local node = prefixes[token.kind](self, token)
  while self:at("(") do
    self:take()
    node = Call:new({callee = node, argument = self:before(")")})
  end
  local operator = operators[self.current.kind]
  while operator and operator.power > floor do
    local symbol = self:take().kind
    node = Binary:new({left = node, symbol = symbol, apply = operator.apply, right = self:expression(operator.power)})
    operator = operators[self.current.kind]
  end
  return node
end

local function parse(text)
  local lexer = Lexer.new(text)
  return setmetatable({lexer = lexer, current = lexer:token()}, Parser):before("end")
end

local source = [[
let fib = fn n if n < 2 then n else fib(n - 1) + fib(n - 2) in
let gcd = fn a fn b if b < 1 then a else gcd(b)(a % b) in
let twice = fn f fn x f(f(x)) in
let sum = fn f fn n if n < 1 then 0 else f(n) + sum(f)(n - 1) in
let polynomial = fn x (3 * x * x + 14 * x + 159) % 2653 in
fib(6) + gcd(input * 360)(1001) + sum(twice(polynomial))(input % 7) * (input + 2) % 9973
]]

local function run()
  local total, length = 0, 0
  for input = 1, 600 do
    local text = table.concat(parse(source):write({}), " ")
    total = total + parse(text):evaluate(Scope.new(nil, "input", input))
    length = length + #text
  end
  return ("%d %d"):format(total, length)
end

if ... then return run end
print(run())
