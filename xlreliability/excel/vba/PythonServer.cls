' The one Python process that serves every workbook.
'
' Its paths and command are fixed when the add-in is built, and Python is never handed a workbook, so that no
' opened file can choose what runs. This is a class because a cell can call whatever a standard module declares.
Option Explicit

{{record}}

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal capacity As Long, ByVal buffer As LongPtr) As Long
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long
#If Win64 Then
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{{dll64}}" (ByRef outcome As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
Private Const DLL_NAME As String = "{{dll64}}"
#Else
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{{dll32}}" (ByRef outcome As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
Private Const DLL_NAME As String = "{{dll32}}"
#End If

Private Const DEFENDER_RULE As String = {{defender_rule}}
Private Const START_IF_NEEDED As Long = 1

Private server As Object
Private startFailure As String

Public Function Ask(ByVal moduleName As String, ByVal functionName As String, ByVal values As Variant) As Variant
    If Not server Is Nothing Then
        On Error Resume Next
        Ask = server.CallUDF(moduleName, functionName, values)
        If Err.Number = 0 Then Exit Function
        On Error GoTo 0
    End If
    ' This is the first call, or Python has ended since the last.
    Connect
    Ask = server.CallUDF(moduleName, functionName, values)
End Function

' A start can take two minutes to fail, so after one failure no other cell waits for it.
Private Sub Connect()
    Dim problem As String
    If startFailure = "" Then
        problem = StartPython()
        If problem = "" Then Exit Sub
        startFailure = "Python did not start; run ""xlreliability doctor"" in a terminal, then restart Excel."
        Tell startFailure & vbLf & vbLf & problem
    End If
    Err.Raise vbObjectError + 513, "xlreliability", startFailure
End Sub

' Returns what went wrong, or "". The DLL takes its command in the ANSI code page, which may lack the letters of
' Python's folder: so the command names no folder, and that folder is made the current one for a moment.
Private Function StartPython() As String
    Dim dllPath As String, folder As String, previous As String, outcome As Variant, status As Long
    Set server = Nothing
    dllPath = DllFolder() & "\" & DLL_NAME
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then
        StartPython = "Could not load " & dllPath
        Exit Function
    End If
    previous = String$(1024, vbNullChar)
    GetCurrentDirectoryW Len(previous), StrPtr(previous)
    folder = PythonFolder()
    If SetCurrentDirectoryW(StrPtr(folder)) = 0 Then
        StartPython = "Could not find " & folder
        Exit Function
    End If
    status = XLPyDLLActivateAuto(outcome, ServerCommand(), START_IF_NEEDED)
    SetCurrentDirectoryW StrPtr(previous)
    If status = 0 Then
        Set server = outcome
    Else
        StartPython = "xlwings says: " & outcome & vbLf & vbLf & "On a managed computer, the cause may be " & DEFENDER_RULE & "."
    End If
End Function

Private Function ServerCommand() As String
    Dim spelt As String
{{command}}
    ServerCommand = spelt
End Function

Private Function PythonFolder() As String
    Dim spelt As String
{{python_folder}}
    PythonFolder = spelt
End Function

Private Function DllFolder() As String
    Dim spelt As String
{{dll_folder}}
    DllFolder = spelt
End Function
