' The callback of every button on the Reliability tab (ribbon {{ribbon_digest}}).
Option Explicit

Public Sub OnReliabilityButton(ByVal control As IRibbonControl)
    Dim host As New MenuHost
    host.Conduct control.Tag
End Sub
