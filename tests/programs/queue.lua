#!/usr/bin/env lua
--[==[ A queue, with ]] in its comment. ]==]
local Queue <const> = { first = 1, last = 0; [0x10] = [[none]] }

function Queue:push(value, ...)
    self.last = self.last + 1
    self[self.last] = value
    for _, more in ipairs { ... } do self:push(more) end
end

local function drain(queue)
    repeat
        local value = queue[queue.first] -- the oldest
        if not value then goto done elseif #value > 2 ^ -1 then print("\z  \x41\65" .. value) else break end
        queue.first = queue.first // 1 + 1
    until false
    ::done::
    return queue
end
