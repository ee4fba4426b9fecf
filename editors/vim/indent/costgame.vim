if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=CostgameIndent(v:lnum) indentkeys=0},0),0],0=->,!^F,o,O
let b:undo_indent = 'setlocal indentexpr< indentkeys<'

if exists('*CostgameIndent')
  finish
endif

" A line without its comments, and with each quoted name cut down to one letter.
function! s:Code(line) abort
  let l:pattern = '\("\%([^"\\]\|\\.\)*"\)\|//.*\|/\*.\{-}\%(\*/\|$\)'
  let l:code = substitute(getline(a:line), l:pattern, '\=empty(submatch(1)) ? "" : "q"', 'g')
  return trim(s:StartsInComment(a:line) ? matchstr(l:code, '\*/\zs.*') : l:code)
endfunction

function! s:StartsInComment(line) abort
  return getline(a:line) !~# '^/[/*]' && synIDattr(synID(a:line, 1, 1), 'name') ==# 'costgameComment'
endfunction

function! s:PreviousCode(line) abort
  let l:line = prevnonblank(a:line - 1)
  while l:line > 0 && empty(s:Code(l:line))
    let l:line = prevnonblank(l:line - 1)
  endwhile
  return l:line
endfunction

" Where the code of a line begins, past a leading arrow.
function! s:Margin(line) abort
  return indent(a:line) + (s:Code(a:line) =~# '^->' ? 3 : 0)
endfunction

function! s:EndsStatement(line) abort
  return a:line == 0 || s:Code(a:line) =~# ';$' || (s:Code(a:line) =~# '}$' && indent(a:line) == 0
        \ && s:Code(a:line) =~# '^\%(}$\|\%(enum\|record\|fn\|arena\|cost\|pair\|policy\|monitor\)\>\)')
endfunction

" Walks back from a line to the start of its statement or to the bracket that it stands in.
" Gives the line of that bracket or 0, and the lines passed that start outside other brackets.
function! s:Context(line) abort
  let [l:depth, l:passed] = [0, []]
  let l:line = s:PreviousCode(a:line)
  while !s:EndsStatement(l:line) || (l:depth > 0 && l:line > 0)
    for l:bracket in reverse(split(substitute(s:Code(l:line), '[^][(){}]', '', 'g'), '\zs'))
      let l:depth += l:bracket =~# '[])}]' ? 1 : -1
      if l:depth < 0
        return [l:line, l:passed]
      endif
    endfor
    if l:depth == 0
      call insert(l:passed, l:line)
    endif
    let l:line = s:PreviousCode(l:line)
  endwhile
  return [0, l:passed]
endfunction

function! s:OpensBlock(line) abort
  let l:header = '\%(arena\|cost\|pair\|policy\|monitor\)\>.*\|fn\>.*)\s*\|)\s*'
  return indent(a:line) == 0 && s:Code(a:line) =~# '^\%(' . l:header . '\){$'
endfunction

" Whether a line begins an entry of a list. The first entry in brackets is known by the comma
" after the last.
function! s:StartsEntry(line) abort
  let l:before = s:Code(s:PreviousCode(a:line))
  if l:before !~# '[[({]$'
    return l:before =~# ',$' || s:Code(a:line) =~# '^\%(assuming\|avoid\)\>'
  endif
  let l:view = winsaveview()
  call cursor(a:line, 1)
  let l:closer = searchpair('[[({]', '', '[])}]', 'nW')
  call winrestview(l:view)
  return l:closer && s:Code(s:PreviousCode(l:closer)) =~# ',$'
endfunction

" The line among those passed whose condition, entry or list goes on in this one, or 0.
function! s:ContinuedLine(line, passed) abort
  let l:operator = '^\%(and\|or\|implies\|then\)\>'
  if s:Code(a:line) =~# l:operator
    let l:head = get(filter(copy(a:passed), {_, line -> s:Code(line) !~# l:operator}), -1)
    return s:Code(l:head) =~# '^\%(else\s\+\)\=if\>' ? l:head : 0
  elseif s:Code(a:line) =~# '^\%(for\|if\|let\|within\)\>' && s:Code(s:PreviousCode(a:line)) !~# ',$'
    let l:tail = '^\%(for\|if\|let\|within\)\>\|' . l:operator
    let l:head = get(filter(copy(a:passed), {_, line -> s:Code(line) !~# l:tail}), -1)
    return l:head && s:StartsEntry(l:head) ? l:head : 0
  elseif !empty(a:passed) && s:Code(a:passed[0]) =~# '^objective\>'
        \ && s:Code(s:PreviousCode(a:line)) =~# ',$'
    return get(filter(copy(a:passed), {_, line -> s:Code(line) =~# '^\%(assuming\|avoid\)\>'}), -1)
  endif
  return 0
endfunction

" Whether a line begins the result in a function's body.
function! s:StartsResult(line) abort
  if indent(a:line) == 0 || s:Code(a:line) =~# '^let\s\+\k\+\s*='
    return 0
  endif
  let l:view = winsaveview()
  call cursor(a:line, 1)
  let l:header = search('^\a', 'bnW')
  call winrestview(l:view)
  return getline(l:header) =~# '^fn\>'
endfunction

function! CostgameIndent(line) abort
  if s:StartsInComment(a:line)
    return -1
  endif
  let l:code = s:Code(a:line)
  let [l:opener, l:passed] = s:Context(a:line)
  let l:continued = s:ContinuedLine(a:line, l:passed)
  if l:code =~# '^[])}]'
    return l:opener ? s:Margin(l:opener) : 0
  elseif l:continued
    return indent(l:continued) + shiftwidth()
  elseif l:opener && (empty(l:passed) || !s:OpensBlock(l:opener))
    return s:Margin(l:opener) + shiftwidth()
  elseif empty(l:passed)
    return s:StatementIndent(s:PreviousCode(a:line))
  endif
  let l:arrows = filter(copy(l:passed), {_, line -> s:Code(line) =~# '^->'})
  if empty(l:arrows)
    return indent(l:passed[0]) + (s:StartsResult(l:passed[0]) ? 0 : shiftwidth())
  endif
  return s:Margin(l:arrows[0]) + (s:Code(s:PreviousCode(a:line)) =~# ',$' ? 0 : shiftwidth())
endfunction

" The indentation of the statement that ends on a line.
function! s:StatementIndent(line) abort
  if a:line == 0 || indent(a:line) == 0
    return 0
  endif
  let l:first = a:line
  let l:previous = s:PreviousCode(l:first)
  while !s:EndsStatement(l:previous) && !s:OpensBlock(l:previous)
    let [l:first, l:previous] = [l:previous, s:PreviousCode(l:previous)]
  endwhile
  return indent(l:first)
endfunction
