#!/usr/bin/env lua
-- A little of everything: cargo run --example lua -- --ast examples/lua/sample.lua

local Queue <const> = { first = 1, last = 0; ["max size"] = 0x10 }

function Queue:push(value, ...)
  if self.last - self.first + 1 >= self["max size"] then
    error "the queue is full"
  elseif value ~= nil then
    self.last = self.last + 1
    self[self.last] = value
    return self:push(...)
  end
end

--[==[ Long brackets can hold ]] and
       line breaks. ]==]
Queue:push([[
café
au lait]], "tab\t\u{e9}\z
            \x21", -2 ^ .5e1 // 1)

for index = Queue.first, Queue.last do
  if not Queue[index] then goto continue end
  print(index .. ": " .. Queue[index])
  ::continue::
end
