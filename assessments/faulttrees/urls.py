from django.urls import URLPattern

app_name = "faulttrees"
urlpatterns: list[URLPattern] = []
