" Most keywords are contextual, so each is matched only where it can stand.

if exists('b:current_syntax')
  finish
endif

let s:saved_options = &cpoptions
set cpoptions&vim

syntax iskeyword @,48-57,_,39,192-255

" Expressions and types. Of two matches at one place, the later wins.
syntax cluster costgameComments contains=costgameComment,costgameResult
syntax cluster costgameExpression contains=@costgameComments,costgameBrackets,costgameReserved,
      \costgameLiteral,costgameBuiltin,costgameNumber,costgameTypeName,costgameConstant,
      \costgameType,costgameContextual
syntax keyword costgameReserved contained if then else for in and or not with of except
syntax match costgameContextual contained /\<let\ze\s\+\k\+\s*==\@!/
syntax match costgameContextual contained /\<implies\ze\%(\s*$\|\s\+
      \\%(\%(then\|else\|for\|in\|not\s\+in\|and\|or\|with\|except\)\>\)\@!-\=[[:keyword:]({[]\)/
syntax keyword costgameLiteral contained true false none _
syntax match costgameNumber contained /\<\d\+\>/
syntax match costgameTypeName contained /\<\u\k*/
syntax match costgameConstant contained /\<\u[A-Z0-9_']*\>/
syntax match costgameType contained /\<bool\>\|\<set\ze\s\+of\>\|\<array\ze\s*\[/
syntax match costgameType contained /\%(:\s*\|\<of\s\+\)\@4<=int\ze\s*\%([,)]\|==\@!\|$\)/
syntax match costgameBuiltin contained
      \ /\<\%(abs\|size\|min\|max\|all\|any\|sum\|subsets\|arrays\)\ze\s*(/
syntax region costgameBrackets contained matchgroup=costgameBrace start=/[[({]/ end=/[])}]\|\ze;/
      \ contains=@costgameExpression

" A vertex, then its arguments and clauses up to the next vertex.
syntax cluster costgameVertices contains=@costgameComments,costgameTarget,costgameExcept
syntax region costgameTarget contained matchgroup=costgameLiteral start=/\<\%(_\|none\)\>/
      \ matchgroup=costgameVertex start=/\k\+\|"\%([^"\\]\|\\.\)*"/
      \ matchgroup=NONE end=/\ze\%([,;:}]\|->\|\<except\>\)/ contains=@costgameExpression
syntax match costgameExcept contained /\<except\>/

" Items.
syntax region costgameDefinition matchgroup=costgameItem start=/\<\%(const\|type\)\>/
      \ matchgroup=NONE end=/;\|^\ze\l\+\s\+\k\+\s*[=:({,]\|^\zearena\>/
      \ contains=@costgameExpression
syntax region costgameDefinition matchgroup=costgameItem start=/\<fn\>/
      \ matchgroup=NONE end=/[;}]\|^\ze\l\+\s\+\k\+\s*[=:({,]\|^\zearena\>/
      \ contains=@costgameComments,costgameName,costgameBrackets,costgameFields,costgameValue
syntax region costgameValue contained start=/=/ end=/\ze;\|^\ze\l\+\s\+\k\+\s*[=:({,]\|^\zearena\>/
      \ contains=@costgameExpression
syntax region costgameDefinition matchgroup=costgameItem start=/\<\%(enum\|record\)\>/
      \ matchgroup=NONE end=/}/ contains=@costgameComments,costgameTypeName,costgameFields
syntax region costgameFields contained matchgroup=costgameBrace start=/{/ end=/\ze}/
      \ contains=@costgameExpression
syntax region costgamePlayers matchgroup=costgameItem start=/\<players\>/ matchgroup=NONE end=/;/
      \ contains=@costgameComments,costgamePlayer
syntax match costgamePlayer contained /\k\+/

syntax region costgameArena matchgroup=costgameItem start=/\<arena\>/ matchgroup=NONE end=/}/
      \ contains=@costgameComments,costgameFamily,costgameStartOrStop
syntax region costgameFamily contained matchgroup=costgamePlayer start=/\k\+/
      \ matchgroup=NONE end=/;\|\ze}/ contains=@costgameComments,costgameHead,costgameMoves
syntax region costgameHead contained matchgroup=costgameVertex start=/\k\+\|"\%([^"\\]\|\\.\)*"/
      \ matchgroup=NONE end=/\ze\%(->\|[;}]\)/
      \ contains=@costgameComments,costgameBrackets,costgameColor
syntax region costgameColor contained matchgroup=costgameKeyword start=/\<color\>/
      \ matchgroup=NONE end=/\ze\%(->\|[;}]\)/ contains=@costgameExpression
syntax region costgameMoves contained matchgroup=costgameArrow start=/->/
      \ matchgroup=NONE end=/\ze[;}]/ contains=@costgameVertices
syntax region costgameStartOrStop contained
      \ matchgroup=costgameKeyword start=/\<\%(start\|stop\)\>\%([^;"/]*->\)\@!/
      \ matchgroup=NONE end=/;\|\ze}/ contains=@costgameVertices

syntax region costgameCost matchgroup=costgameItem start=/\<\%(cost\|policy\|monitor\)\>/
      \ matchgroup=NONE end=/}/
      \ contains=@costgameComments,costgameName,costgameBrackets,costgameRules
syntax region costgameRules contained matchgroup=costgameBrace start=/{/ end=/\ze}/
      \ contains=@costgameVertices,costgameArrow,costgameAmount,costgameMemory,costgameTies
syntax region costgameMemory contained matchgroup=costgameKeyword start=/\<memory\ze\s\+\k\+\s*:/
      \ matchgroup=NONE end=/;\|\ze}/ contains=@costgameExpression
syntax region costgameTies contained matchgroup=costgameKeyword start=/\<ties\ze\s\+\k/
      \ matchgroup=NONE end=/;\|\ze}/ contains=@costgameComments,costgamePlayer
syntax match costgameArrow contained /->/
syntax region costgameAmount contained start=/:/ end=/;\|\ze}/ contains=@costgameExpression

syntax region costgamePair matchgroup=costgameItem start=/\<pair\>/ matchgroup=NONE end=/}/
      \ contains=@costgameComments,costgameName,costgameBrackets,costgameClauses
syntax region costgameClauses contained matchgroup=costgameBrace start=/{/ end=/\ze}/
      \ contains=@costgameComments,costgameVertexClause,costgameCostClause
syntax region costgameVertexClause contained
      \ matchgroup=costgameKeyword start=/\<\%(request\|response\)\>/
      \ matchgroup=NONE end=/;\|\ze}/ contains=@costgameVertices
syntax region costgameCostClause contained matchgroup=costgameKeyword start=/\<cost\>/
      \ matchgroup=NONE end=/;\|\ze}/ contains=@costgameComments,costgameName,costgameBrackets
syntax match costgameName contained /\k\+/

syntax region costgameRecurring matchgroup=costgameItem start=/\<recurring\>/ matchgroup=NONE end=/;/
      \ contains=@costgameComments,costgameName,costgameBrackets,costgameVisits
syntax region costgameVisits contained start=/:/ end=/\ze;/ contains=@costgameVertices

" The next part of an objective begins with one of these words, but a pair or a vertex may be
" called so too. What follows the word tells which it is.
let s:word = '\<\%(using\|assuming\|avoid\)\>'
let s:part = s:word . '\%(\s*$\|\s*"\|\s\+'
let s:part .= '\%(\%(if\|then\|else\|and\|or\|in\|not\|with\|except\|implies\)\>\)\@!\k\)'
let s:name = s:word . '\s\+\%(' . s:word . '\s\+\|within\s\+\%(' . s:word . '\|if\>\|except\>\)\@!\)\k'
let s:end = 'end=/\ze\%(;\|\%(' . s:name . '\)\@!' . s:part . '\)/'
let s:entry_end = 'end=/\ze\%([,;]\|' . s:part . '\)/'

syntax region costgameObjective matchgroup=costgameItem start=/\<objective\>/
      \ matchgroup=NONE end=/;/ contains=@costgameComments,costgameName,costgameCondition
syntax region costgameCondition contained start=/:/ end=/\ze;/
      \ contains=@costgameComments,costgameConditionWord,costgamePairList,costgameUsing,
      \costgameGoals
syntax keyword costgameConditionWord contained bounded finitary strict cost parity streett
execute 'syntax region costgamePairList contained'
      \ 'matchgroup=costgameKeyword start=/\<\%(of\|assuming\)\>/ matchgroup=NONE' s:end
      \ 'contains=@costgameComments,costgameEntry'
execute 'syntax region costgameEntry contained'
      \ 'matchgroup=costgameName start=/\k\+/ matchgroup=NONE' s:entry_end
      \ 'contains=@costgameComments,costgameBrackets,costgameEntryTail'
execute 'syntax region costgameEntryTail contained'
      \ 'matchgroup=costgameKeyword start=/\<\%(within\|for\|if\|let\)\>/ matchgroup=NONE' s:entry_end
      \ 'contains=@costgameExpression'
execute 'syntax region costgameUsing contained'
      \ 'matchgroup=costgameKeyword start=/\<using\>/ matchgroup=NONE' s:end
      \ 'contains=@costgameComments,costgameName,costgameUsingArguments'
execute 'syntax region costgameGoals contained'
      \ 'matchgroup=costgameKeyword start=/\<\%(reach\|avoid\)\>/ matchgroup=NONE' s:end
      \ 'contains=@costgameComments,costgameGoal,costgameExcept'
execute 'syntax region costgameGoal contained matchgroup=costgameLiteral start=/\<\%(_\|none\)\>/'
      \ 'matchgroup=costgameVertex start=/\%(except\>\)\@!\<\k\+\|"\%([^"\\]\|\\.\)*"/'
      \ 'matchgroup=NONE end=/\ze\%([,;]\|\<except\>\|' . s:part . '\)/'
      \ 'contains=@costgameExpression'
syntax region costgameUsingArguments contained matchgroup=costgameBrace start=/(/ end=/)\|\ze;/
      \ contains=@costgameExpression,costgameRequestColor
syntax keyword costgameRequestColor contained color

syntax region costgameExpect matchgroup=costgameItem start=/\<expect\>/ matchgroup=NONE end=/;/
      \ contains=@costgameComments,costgameName,costgameUnder,costgameClaim
syntax match costgameUnder contained /\<under\ze\s\+\%(under\s\+\k\)\@!\k/
syntax region costgameClaim contained start=/:/ end=/\ze;/
      \ contains=@costgameComments,costgameWinner,costgameBound
syntax region costgameWinner contained matchgroup=costgamePlayer start=/\k\+/
      \ matchgroup=NONE end=/\ze;/ contains=@costgameComments,costgameWins,costgameFrom
syntax keyword costgameWins contained wins
syntax region costgameFrom contained matchgroup=costgameKeyword start=/\<from\>/
      \ matchgroup=NONE end=/\ze;/ contains=@costgameVertices
syntax region costgameBound contained matchgroup=costgameKeyword start=/\<bound\>\%(\s\+wins\>\)\@!/
      \ matchgroup=NONE end=/\ze;/ contains=@costgameExpression

syntax region costgameComment start=+/\*+ end=+\*/+ contains=@Spell
syntax match costgameComment +//.*+ contains=@Spell
syntax match costgameResult +//>.*+

" A generated file is too long to read from the top, but its lines show where they stand.
if line('$') <= 10000
  syntax sync fromstart
else
  syntax sync maxlines=200
  syntax sync match costgameSyncItem grouphere NONE /^\ze\l\+\s/
  syntax sync match costgameSyncArena grouphere costgameArena /^\ze\s\+\k\+\s\+["[:keyword:]].*->/
  syntax sync match costgameSyncRules grouphere costgameRules /^\ze\s\+\S\+\s*->.*:/
endif

highlight default link costgameItem Keyword
highlight default link costgameKeyword Keyword
highlight default link costgameReserved Keyword
highlight default link costgameContextual Keyword
highlight default link costgameUnder Keyword
highlight default link costgameExcept Keyword
highlight default link costgameConditionWord Keyword
highlight default link costgameRequestColor Keyword
highlight default link costgameWins Keyword
highlight default link costgameArrow Operator
highlight default link costgameVertex Identifier
highlight default link costgamePlayer PreProc
highlight default link costgameType Type
highlight default link costgameTypeName Type
highlight default link costgameBuiltin Function
highlight default link costgameConstant Constant
highlight default link costgameLiteral Boolean
highlight default link costgameNumber Number
highlight default link costgameComment Comment
highlight default link costgameResult SpecialComment

let b:current_syntax = 'costgame'

let &cpoptions = s:saved_options
unlet s:saved_options s:word s:part s:name s:end s:entry_end
